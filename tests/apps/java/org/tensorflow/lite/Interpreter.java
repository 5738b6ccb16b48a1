package org.tensorflow.lite;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;

/**
 * The signatures that devnet calls. In a test, it sends its input to standard output, where Python runs the real model,
 * and takes the result from standard input.
 */
public final class Interpreter implements AutoCloseable {
  public static final DataInputStream FROM_PYTHON = new DataInputStream(System.in);
  public static int[] inputShape;
  public static int[] outputShape;

  public static class Options {
    public Options setNumThreads(int count) {
      return this;
    }
  }

  public Interpreter(ByteBuffer model, Options options) {}

  public Tensor getInputTensor(int index) {
    return () -> inputShape;
  }

  public Tensor getOutputTensor(int index) {
    return () -> outputShape;
  }

  public void run(Object input, Object output) {
    byte[] bytes = new byte[((ByteBuffer) input).remaining()];
    ((ByteBuffer) input).get(bytes);
    System.out.write(bytes, 0, bytes.length);
    System.out.flush();
    try {
      for (float[] row : output instanceof float[][][] ? ((float[][][]) output)[0] : (float[][]) output) {
        for (int i = 0; i < row.length; i++) row[i] = FROM_PYTHON.readFloat();
      }
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
  }

  @Override
  public void close() {}
}
