package io.coopsdr.lab.internal;

import io.coopsdr.lab.internal.Canvas.Lettering;
import io.coopsdr.lab.internal.Canvas.Pen;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** A map of a link's nodes, in metres and to the same scale both ways. */
public final class NodeMap extends Drawing {
  private static final double LEFT = 68;
  private static final double BOTTOM = 54;
  private static final double PADDING = 44;
  private static final double LINE_HEIGHT = 17;

  private record Node(String name, int index, List<Point2D> places) {}

  private final List<Node> nodes = new ArrayList<>();
  private final double width;
  private double height;
  private double scale;
  private Rectangle2D ground = new Rectangle2D.Double();

  public NodeMap(int width) {
    this.width = width;
  }

  /** Adds a node with the colour and marker of an index. One that moves has several places. */
  public void add(String name, int index, List<Point2D> places) {
    nodes.add(new Node(name, index, places));
    ground = new Rectangle2D.Double();
    ground.setFrameFromDiagonal(places.get(0), places.get(0));
    nodes.forEach(node -> node.places().forEach(ground::add));
    double room = width - LEFT - 14 - 2 * PADDING;
    scale = room / Math.max(1e-3, Math.max(ground.getWidth(), 2.5 * ground.getHeight()));
    height = ground.getHeight() * scale + 2 * PADDING + BOTTOM;
  }

  @Override
  public boolean isEmpty() {
    return nodes.isEmpty();
  }

  @Override
  public String csv() {
    StringBuilder text = new StringBuilder(Csv.line("node", "x_m", "y_m"));
    for (Node node : nodes) {
      node.places().forEach(at -> text.append(Csv.line(node.name(), at.getX(), at.getY())));
    }
    return text.toString();
  }

  @Override
  Sheet layOut(double width, boolean forScreen, ToDoubleFunction<String> measure) {
    NodeMap sized = new NodeMap((int) Math.round(width));
    nodes.forEach(node -> sized.add(node.name(), node.index(), node.places()));
    return new Sheet("Map of the nodes", width, sized.height, sized::draw);
  }

  public Html svg() {
    SvgCanvas svg = new SvgCanvas();
    draw(svg);
    return new Html()
        .add(
            "<svg class='chart map' viewBox='0 0 {} {}' role='img' aria-label='Map of the nodes'>{}</svg>",
            width,
            height,
            svg.elements);
  }

  void draw(Canvas canvas) {
    drawGrid(canvas);
    List<Point2D> labelled = new ArrayList<>();
    for (Node node : nodes) {
      boolean moves = node.places().size() > 1;
      for (Point2D place : node.places()) {
        Chart.drawMarker(
            px(place.getX()),
            py(place.getY()),
            node.index(),
            moves ? Chart.Style.BASELINE : Chart.Style.POINTS,
            "%s at %s, %s m".formatted(node.name(), place.getX(), place.getY()),
            canvas);
      }
      Point2D middle = node.places().get(node.places().size() / 2);
      Point2D label = new Point2D.Double(px(middle.getX()), py(middle.getY()) - 12);
      // A name that would hide another goes below its node, and further down if need be.
      for (double drop = 35; collides(label, labelled); drop = LINE_HEIGHT) {
        label.setLocation(label.getX(), label.getY() + drop);
      }
      labelled.add(label);
      canvas.write(node.name(), "", Lettering.TITLE, label.getX(), label.getY());
    }
  }

  private static boolean collides(Point2D label, List<Point2D> others) {
    return others.stream()
        .anyMatch(
            other ->
                Math.abs(other.getX() - label.getX()) < 75
                    && Math.abs(other.getY() - label.getY()) < LINE_HEIGHT - 1);
  }

  private void drawGrid(Canvas canvas) {
    double right = width - 14, bottom = height - BOTTOM;
    double reach = (right - LEFT) / 2 / scale;
    Map<Double, String> xs =
        Chart.roundTicks(ground.getCenterX() - reach, ground.getCenterX() + reach);
    xs.forEach(
        (x, label) -> {
          if (px(x) >= LEFT && px(x) <= right) {
            canvas.draw(Chart.line(px(x), 0, px(x), bottom), Pen.GRID, 0, "");
            canvas.write(label, "", Lettering.X, px(x), bottom + 20);
          }
        });
    Chart.roundTicks(ground.getCenterY() - reach, ground.getCenterY() + reach)
        .forEach(
            (y, label) -> {
              if (py(y) >= 10 && py(y) <= bottom) {
                canvas.draw(Chart.line(LEFT, py(y), right, py(y)), Pen.GRID, 0, "");
                canvas.write(label, "", Lettering.Y, LEFT - 8, py(y) + 5);
              }
            });
    canvas.draw(Chart.line(LEFT, 0, LEFT, bottom, right, bottom), Pen.FRAME, 0, "");
    canvas.write("x (m)", "", Lettering.TITLE, (LEFT + right) / 2, height - 8);
    canvas.write("y (m)", "", Lettering.UPRIGHT, 15, bottom / 2);
  }

  private double px(double x) {
    return (LEFT + width - 14) / 2 + (x - ground.getCenterX()) * scale;
  }

  private double py(double y) {
    return (height - BOTTOM) / 2 - (y - ground.getCenterY()) * scale;
  }
}
