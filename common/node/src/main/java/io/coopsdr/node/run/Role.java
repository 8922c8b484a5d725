package io.coopsdr.node.run;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.config.Config;
import io.coopsdr.phy.sync.Interference;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import java.io.IOException;
import java.util.List;

/** What a source, a relay or a destination does with its radio. One thread calls all of it. */
public interface Role extends AutoCloseable {
  /** One frame's worth of this role's signal processing, on made-up samples and spare modems. */
  Runnable rehearsal(Config config);

  /** The frames to rehearse even if the role is fast enough sooner. */
  default int fewestRehearsals(Config config) {
    return 0;
  }

  /** Takes the settings: before the first block, and again whenever they change. */
  void configure(Config config, Radio radio);

  /** The stream's index jumps by {@code count}: at its start, or where the radio lost samples. */
  default void skip(long count) {}

  /** Takes a block and sends what is due. An empty block means 100 ms without samples. */
  void process(RxBlock block, Radio radio) throws IOException;

  /** Whether the role has nothing more to do. */
  default boolean isDone() {
    return false;
  }

  /** Winds up after the last block, and throws an exception that says why if the run failed. */
  default void finish() throws IOException {}

  /** What the role's receiver has taken out of the stream since the last call. */
  default List<Interference> takeInterference() {
    return List.of();
  }

  /** Adds the role's counters to a status or summary event. */
  void report(ObjectNode status);

  @Override
  default void close() throws IOException {}
}
