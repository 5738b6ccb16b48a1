package devnet;

import devnet.reading.Grey;
import devnet.reading.Network;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import org.tensorflow.lite.Interpreter;
import org.tensorflow.lite.Tensor;

/** A model on LiteRT. It keeps an interpreter for each size, as resizing one takes longer than running it. */
final class LiteNetwork implements Network, AutoCloseable {

  private final ByteBuffer model;
  private final Map<Long, Sized> bySize = new HashMap<>();
  private boolean isClosed;

  /** The buffer must be mapped or direct. */
  LiteNetwork(ByteBuffer model) {
    this.model = model;
  }

  @Override
  public synchronized float[][] run(Grey pixels) {
    if (isClosed) throw new IllegalStateException("this reader has been closed");
    return bySize.computeIfAbsent(((long) pixels.height << 32) | pixels.width, size -> new Sized(pixels)).run(pixels);
  }

  @Override
  public synchronized void close() {
    isClosed = true;
    for (Sized each : bySize.values()) each.interpreter.close();
    bySize.clear();
  }

  private static ByteBuffer bufferFor(Tensor tensor) {
    return ByteBuffer.allocateDirect(tensor.numBytes()).order(ByteOrder.nativeOrder());
  }

  private final class Sized {

    final Interpreter interpreter = new Interpreter(model, new Interpreter.Options().setNumThreads(1));
    private final ByteBuffer input;
    private final Map<Integer, Object> outputs = new HashMap<>();

    Sized(Grey like) {
      interpreter.resizeInput(0, new int[] { 1, like.height, like.width, 1 });
      interpreter.allocateTensors();
      input = bufferFor(interpreter.getInputTensor(0));
      for (int n = 0; n < interpreter.getOutputTensorCount(); n++) outputs.put(
        n,
        bufferFor(interpreter.getOutputTensor(n))
      );
    }

    float[][] run(Grey pixels) {
      input.put(pixels.data).rewind();
      interpreter.runForMultipleInputsOutputs(new Object[] { input }, outputs);
      float[][] values = new float[outputs.size()][];
      for (int n = 0; n < values.length; n++) {
        ByteBuffer output = (ByteBuffer) outputs.get(n);
        output.rewind();
        output.asFloatBuffer().get((values[n] = new float[output.capacity() / Float.BYTES]));
      }
      return values;
    }
  }
}
