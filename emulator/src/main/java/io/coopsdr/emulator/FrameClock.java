package io.coopsdr.emulator;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.link.Schedule;

/**
 * Tells from its time which of the source's frames a burst belongs to. A replay thus gives frame n
 * the same channels under every scheme, and a relay that misses a frame stays in step.
 */
final class FrameClock {
  private Scene scene;
  private double anchorTime = Double.NaN;
  private long anchorFrame;

  FrameClock(Scene scene) {
    this.scene = scene;
  }

  void configure(Scene changed) {
    scene = changed;
  }

  /**
   * The frame, counted from 0, for a burst that starts at a true time. Asking again is harmless.
   */
  long frameOf(NodeId sender, double startTime) {
    Schedule schedule = scene.schedule();
    double frameTime = startTime - (sender.isRelay() ? schedule.answerSamples(sender.index()) : 0);
    for (Scene.Node node : scene.nodes()) {
      if (sender.isRelay() && node.id().equals(sender)) {
        frameTime -= node.skewSamples() + node.jitterSamples() / 2;
      }
    }
    if (Double.isNaN(anchorTime)) {
      anchorTime = frameTime;
    }
    long frame = anchorFrame + Math.round((frameTime - anchorTime) / schedule.periodSamples());
    if (sender.equals(NodeId.SOURCE) && frame > anchorFrame) {
      // Counting from the source's latest frame follows its crystal, and its restarts.
      anchorFrame = frame;
      anchorTime = frameTime;
    }
    return frame;
  }
}
