import android.content.res.AssetManager;
import android.graphics.Bitmap;
import devnet.LineReader;
import devnet.Recognizer;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import javax.imageio.ImageIO;
import org.tensorflow.lite.Interpreter;

/** Reads a picture as a hardware bitmap. Its arguments are the file, and the model's input and output shapes. */
public final class ReadCheck {
  public static void main(String[] arguments) throws IOException {
    Interpreter.inputShape = Arrays.stream(arguments[1].split(",")).mapToInt(Integer::parseInt).toArray();
    Interpreter.outputShape = Arrays.stream(arguments[2].split(",")).mapToInt(Integer::parseInt).toArray();
    Bitmap bitmap = new Bitmap(ImageIO.read(new File(arguments[0])), Bitmap.Config.HARDWARE);
    String text = Interpreter.outputShape.length == 3
        ? new LineReader(new AssetManager()).read(bitmap)
        : new Recognizer(new AssetManager()).recognize(bitmap, 1).stream().map(each -> each.text).findAny().orElse("");
    System.out.write(text.getBytes(StandardCharsets.UTF_8));
    System.out.flush();
  }
}
