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

/** A surface to draw a character or a word on. */
public final class DrawingView extends View {
  private static final int BITMAP_SIZE = 192;
  private static final int LINE_HEIGHT = 128;
  private static final int NO_POINTER = -1;
  private static final float PALM_INCHES = 0.75f; // A touch this wide is no fingertip.

  private final List<Path> strokes = new ArrayList<>();
  private final Paint pen = new Paint(Paint.ANTI_ALIAS_FLAG);
  private Runnable onChange = () -> {};
  private int pointer = NO_POINTER; // The one that draws.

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
    RectF box = bounds();
    float side = 1.4f * Math.max(Math.max(box.width(), box.height()), 16);
    return picture(box, BITMAP_SIZE, BITMAP_SIZE, BITMAP_SIZE / side, 0.035f * side);
  }

  /** The strokes with a margin, for a {@link LineReader}. */
  public Bitmap toLineBitmap() {
    RectF box = bounds();
    float height = 1.4f * Math.max(Math.max(box.height(), box.width() / 16), 16);
    float scale = LINE_HEIGHT / height;
    return picture(box, Math.round((box.width() + height) * scale), LINE_HEIGHT, scale, 0.035f * height);
  }

  private RectF bounds() {
    Path all = new Path();
    for (Path stroke : strokes) all.addPath(stroke);
    RectF box = new RectF();
    all.computeBounds(box, true);
    return box;
  }

  private Bitmap picture(RectF box, int width, int height, float scale, float penWidth) {
    Bitmap bitmap = Bitmap.createBitmap(width, height, Bitmap.Config.ARGB_8888);
    bitmap.eraseColor(Color.WHITE);
    Canvas canvas = new Canvas(bitmap);
    canvas.translate(width / 2f, height / 2f);
    canvas.scale(scale, scale);
    canvas.translate(-box.centerX(), -box.centerY());
    drawStrokes(canvas, penWidth);
    return bitmap;
  }

  @Override
  protected void onDraw(Canvas canvas) {
    canvas.save();
    canvas.clipRect(0, 0, getWidth(), getHeight()); // Not every parent clips: Compose's AndroidView does not.
    canvas.drawColor(Color.WHITE);
    drawStrokes(canvas, 0.028f * Math.min(getWidth(), getHeight()));
    canvas.restore();
  }

  @Override
  public boolean onTouchEvent(MotionEvent event) {
    int action = event.getActionMasked();
    int acting = event.getActionIndex();
    if (action == MotionEvent.ACTION_DOWN || action == MotionEvent.ACTION_POINTER_DOWN) start(event, acting);
    int index = event.findPointerIndex(pointer);
    if (index < 0) return true;
    Path stroke = strokes.get(strokes.size() - 1);
    for (int i = 0; i < event.getHistorySize(); i++) {
      stroke.lineTo(event.getHistoricalX(index, i), event.getHistoricalY(index, i));
    }
    stroke.lineTo(event.getX(index), event.getY(index));
    boolean isLifted = (action == MotionEvent.ACTION_UP || action == MotionEvent.ACTION_POINTER_UP) && acting == index;
    if (action == MotionEvent.ACTION_CANCEL || isPalm(event, index)) undo();
    else if (isLifted) changed();
    else invalidate();
    return true;
  }

  private void start(MotionEvent event, int index) {
    getParent().requestDisallowInterceptTouchEvent(true); // Drawing must not scroll.
    boolean isStylus = event.getToolType(index) == MotionEvent.TOOL_TYPE_STYLUS;
    if (isPalm(event, index) || (pointer != NO_POINTER && !isStylus)) return;
    if (pointer != NO_POINTER) strokes.remove(strokes.size() - 1); // What was down before the stylus is the hand.
    pointer = event.getPointerId(index);
    Path stroke = new Path();
    stroke.moveTo(event.getX(index) - 0.1f, event.getY(index)); // A tap is a dot.
    strokes.add(stroke);
  }

  private boolean isPalm(MotionEvent event, int index) {
    return event.getTouchMajor(index) > PALM_INCHES * getResources().getDisplayMetrics().xdpi;
  }

  private void changed() {
    pointer = NO_POINTER;
    invalidate();
    onChange.run();
  }

  private void drawStrokes(Canvas canvas, float width) {
    pen.setStrokeWidth(width);
    for (Path stroke : strokes) canvas.drawPath(stroke, pen);
  }
}
