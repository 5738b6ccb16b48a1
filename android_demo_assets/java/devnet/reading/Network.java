package devnet.reading;

/** Runs one {@code .tflite}. This is all that the reader needs from LiteRT. */
public interface Network {
  /** Each output, flat, for an input of the picture's size. Only a few sizes occur. */
  float[][] run(Grey pixels);
}
