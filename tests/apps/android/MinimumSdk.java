package devnet;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Set;
import org.codehaus.mojo.animal_sniffer.SignatureChecker;
import org.codehaus.mojo.animal_sniffer.logging.PrintWriterLogger;

/** Prints each call, in a folder of classes, that the Android version with the given signature file lacks. */
public final class MinimumSdk {

  private MinimumSdk() {}

  public static void main(String[] arguments) throws IOException {
    try (InputStream signature = new FileInputStream(arguments[0])) {
      // The Android build turns lambdas into classes.
      Set<String> provided = Set.of("devnet.*", "org.tensorflow.*", "java.lang.invoke.*");
      SignatureChecker checker = new SignatureChecker(signature, provided, new PrintWriterLogger(System.out));
      checker.setSourcePath(List.of());
      checker.process(new File(arguments[1]));
    }
  }
}
