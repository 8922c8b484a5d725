package io.coopsdr.cli.sim;

import io.coopsdr.lab.Point;
import io.coopsdr.lab.Simulation;
import java.time.Duration;
import java.util.function.Consumer;
import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/**
 * Follows a run: passes points on, saves the checkpoint, and shows a bar if there is a terminal.
 */
final class RunMonitor implements Simulation.Listener, AutoCloseable {
  private static final int COLUMNS = 79;

  private final String task;
  private final CheckpointFile checkpoint;
  private final Consumer<Point> printer;
  private final long startNanos = System.nanoTime();
  private @Nullable ProgressBar bar;

  RunMonitor(String task, CheckpointFile checkpoint, Consumer<Point> printer) {
    this.task = task;
    this.checkpoint = checkpoint;
    this.printer = printer;
  }

  @Override
  public void onPoint(Point point) {
    close();
    printer.accept(point);
  }

  @Override
  public void onProgress(double fraction) {
    checkpoint.saveIfDue();
    long percent = (long) (100 * fraction);
    if (bar != null) {
      bar.stepTo(percent);
    } else if (fraction < 1 && Boolean.getBoolean("coopsdr.terminal")) {
      // Points differ a thousandfold in cost, so there is no honest estimate of the time left.
      bar =
          new ProgressBarBuilder()
              .setTaskName(task)
              .setInitialMax(100)
              .startsFrom(percent, Duration.ofNanos(System.nanoTime() - startNanos))
              .setStyle(ProgressBarStyle.ASCII)
              .setConsumer(
                  new ConsoleProgressBarConsumer(System.err, COLUMNS) {
                    @Override
                    public void close() {
                      // The bar is wiped, so its line is free for the next row of results.
                      System.err.print("\r");
                    }
                  })
              .setUpdateIntervalMillis(300)
              .continuousUpdate()
              .hideEta()
              .clearDisplayOnFinish()
              .build();
    }
  }

  /** Wipes the bar; it returns with the next progress. */
  @Override
  public void close() {
    if (bar != null) {
      bar.close();
      bar = null;
    }
  }
}
