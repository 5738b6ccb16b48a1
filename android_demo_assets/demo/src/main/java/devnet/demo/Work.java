package devnet.demo;

import android.content.res.AssetManager;
import android.graphics.Bitmap;
import android.os.Handler;
import android.os.Looper;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;

/** Runs tasks off the main thread, and outlives the activity when the phone is turned. */
final class Work {

  static final String INVITATION = "Take or pick a photo, or write below.";

  interface Task {
    /** Runs in the background, and gives what is then to be done on the screen. */
    Consumer<MainActivity> run(Engine engine) throws IOException;
  }

  // What a new activity shows at first.
  String status = INVITATION;
  Bitmap preview;

  private final AssetManager assets;
  private final ExecutorService background = Executors.newSingleThreadExecutor();
  private final Handler mainThread = new Handler(Looper.getMainLooper());
  private final Queue<Consumer<MainActivity>> waiting = new ArrayDeque<>();
  private MainActivity screen;
  private Engine engine; // Only the background thread touches it.
  private volatile Task latest;

  Work(AssetManager assets) {
    this.assets = assets;
  }

  /** Outcomes wait while there is no activity. */
  void attach(MainActivity activity) {
    screen = activity;
    mainThread.post(this::deliver);
  }

  private void deliver() {
    while (screen != null && !waiting.isEmpty()) waiting.remove().accept(screen);
  }

  void start(Task task) {
    background.execute(() -> {
      Consumer<MainActivity> outcome = outcomeOf(task);
      mainThread.post(() -> {
        waiting.add(outcome);
        deliver();
      });
    });
  }

  /** It is dropped if another is started this way before its turn, as each stroke outdates the one before. */
  void startLatest(Task task) {
    latest = task;
    start(loaded -> task == latest ? task.run(loaded) : activity -> {});
  }

  private Consumer<MainActivity> outcomeOf(Task task) {
    try {
      if (engine == null) engine = new Engine(assets);
      return task.run(engine);
    } catch (IOException | RuntimeException | LinkageError | OutOfMemoryError error) {
      return activity -> activity.say("Failed: " + (error.getMessage() == null ? error : error.getMessage()));
    }
  }

  void close() {
    background.execute(() -> {
      if (engine != null) engine.close();
    });
    background.shutdown();
  }
}
