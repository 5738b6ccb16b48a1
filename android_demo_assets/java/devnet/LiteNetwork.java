package devnet;

import devnet.reading.Grey;
import devnet.reading.Network;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.tensorflow.lite.Interpreter;
import org.tensorflow.lite.Tensor;

/** A model on LiteRT. It keeps an interpreter for each recent size, as resizing one takes longer than running it. */
final class LiteNetwork implements Network, AutoCloseable {

  private static final int KEPT_SIZES = 8; // Each holds its own packed copy of the weights.

  private final ByteBuffer model;
  private final Map<Long, Sized> bySize = new LinkedHashMap<>(); // The one that has been idle longest comes first.
  private boolean isClosed;

  /** The buffer must be mapped or direct. */
  LiteNetwork(ByteBuffer model) {
    this.model = model;
  }

  @Override
  public synchronized float[][] run(Grey pixels) {
    if (isClosed) throw new IllegalStateException("this reader has been closed");
    long size = ((long) pixels.height << 32) | pixels.width;
    Sized sized = bySize.containsKey(size) ? bySize.remove(size) : new Sized(pixels);
    if (bySize.size() >= KEPT_SIZES) bySize.remove(bySize.keySet().iterator().next()).interpreter.close();
    bySize.put(size, sized);
    return sized.run(pixels);
  }

  @Override
  public synchronized void close() {
    isClosed = true;
    for (Sized sized : bySize.values()) sized.interpreter.close();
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
      for (int output = 0; output < interpreter.getOutputTensorCount(); output++) {
        outputs.put(output, bufferFor(interpreter.getOutputTensor(output)));
      }
    }

    float[][] run(Grey pixels) {
      input.put(pixels.data).rewind();
      interpreter.runForMultipleInputsOutputs(new Object[] { input }, outputs);
      float[][] values = new float[outputs.size()][];
      for (int n = 0; n < values.length; n++) {
        ByteBuffer output = (ByteBuffer) outputs.get(n);
        output.rewind();
        values[n] = new float[output.capacity() / Float.BYTES];
        output.asFloatBuffer().get(values[n]);
      }
      return values;
    }
  }
}
