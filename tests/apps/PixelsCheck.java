import devnet.Candidate;
import devnet.Pixels;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** Lets the tests call the bundle's Android-free classes: big-endian values in on stdin, the result on stdout. */
public final class PixelsCheck {
  public static void main(String[] arguments) throws IOException {
    DataInputStream input = new DataInputStream(new java.io.BufferedInputStream(System.in));
    if (arguments[0].equals("rank")) {
      List<String> labels = Arrays.asList(arguments).subList(1, arguments.length);
      float[] probabilities = new float[labels.size()];
      for (int i = 0; i < probabilities.length; i++) probabilities[i] = input.readFloat();
      for (Candidate each : Candidate.rank(probabilities, labels, 2)) System.out.println(each.text + " " + each.isUnsure());
      return;
    }
    int width = Integer.parseInt(arguments[1]);
    int height = Integer.parseInt(arguments[2]);
    int[] argb = new int[width * height];
    for (int i = 0; i < argb.length; i++) argb[i] = input.readInt();
    System.out.write(Pixels.toInput(argb, width, height, Integer.parseInt(arguments[3])));
    System.out.flush();
  }
}
