package devnet;

import android.content.Context;
import android.graphics.Bitmap;
import android.graphics.Canvas;
import android.graphics.Color;
import android.graphics.Paint;
import android.graphics.Path;
import android.graphics.RectF;
import android.util.AttributeSet;
import android.view.MotionEvent;
import android.view.View;
import java.util.ArrayList;
import java.util.List;

/** A surface to draw one character on. */
public final class DrawingView extends View {
  private static final int BITMAP_SIZE = 192;

  private final List<Path> strokes = new ArrayList<>();
  private final Paint pen = new Paint(Paint.ANTI_ALIAS_FLAG);
  private Runnable onChange = () -> {};

  public DrawingView(Context context, AttributeSet attributes) {
    super(context, attributes);
    pen.setStyle(Paint.Style.STROKE);
    pen.setStrokeCap(Paint.Cap.ROUND);
    pen.setStrokeJoin(Paint.Join.ROUND);
  }

  /** Runs after each stroke, undo and clear. */
  public void setOnChange(Runnable listener) {
    onChange = listener;
  }

  public void undo() {
    if (!strokes.isEmpty()) strokes.remove(strokes.size() - 1);
    changed();
  }

  public void clear() {
    strokes.clear();
    changed();
  }

  /** The square around the strokes, so that a small drawing keeps its detail. */
  public Bitmap toBitmap() {
    Path all = new Path();
    for (Path stroke : strokes) all.addPath(stroke);
    RectF box = new RectF();
    all.computeBounds(box, true);
    float side = 1.4f * Math.max(Math.max(box.width(), box.height()), 16);
    Bitmap bitmap = Bitmap.createBitmap(BITMAP_SIZE, BITMAP_SIZE, Bitmap.Config.ARGB_8888);
    Canvas canvas = new Canvas(bitmap);
    canvas.scale(BITMAP_SIZE / side, BITMAP_SIZE / side);
    canvas.translate(side / 2 - box.centerX(), side / 2 - box.centerY());
    drawStrokes(canvas, 0.035f * side);
    return bitmap;
  }

  @Override
  protected void onDraw(Canvas canvas) {
    drawStrokes(canvas, 0.028f * Math.min(getWidth(), getHeight()));
  }

  @Override
  public boolean onTouchEvent(MotionEvent event) {
    int action = event.getActionMasked();
    if (action == MotionEvent.ACTION_DOWN) {
      getParent().requestDisallowInterceptTouchEvent(true); // Drawing must not scroll.
      Path stroke = new Path();
      stroke.moveTo(event.getX() - 0.1f, event.getY()); // A tap is a dot.
      strokes.add(stroke);
    }
    if (strokes.isEmpty()) return false;
    Path stroke = strokes.get(strokes.size() - 1);
    for (int i = 0; i < event.getHistorySize(); i++) stroke.lineTo(event.getHistoricalX(i), event.getHistoricalY(i));
    stroke.lineTo(event.getX(), event.getY());
    if (action == MotionEvent.ACTION_UP || action == MotionEvent.ACTION_CANCEL) changed();
    else invalidate();
    return true;
  }

  private void changed() {
    invalidate();
    onChange.run();
  }

  private void drawStrokes(Canvas canvas, float width) {
    canvas.drawColor(Color.WHITE);
    pen.setStrokeWidth(width);
    for (Path stroke : strokes) canvas.drawPath(stroke, pen);
  }
}
