package android.content.res;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;

/** Stands in for Android's, whose classes compile but do not run off a device. It reads the folder `assets`. */
public final class AssetManager {
  public InputStream open(String name) throws IOException {
    return new FileInputStream("assets/" + name);
  }
}
