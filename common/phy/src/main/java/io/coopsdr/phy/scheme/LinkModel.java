package io.coopsdr.phy.scheme;

import java.util.List;

/** A simulated link. An instance belongs to one thread and may keep scratch memory. */
public interface LinkModel {
  /**
   * Sends frames, each over a new channel draw, and adds their errors to {@code counts}. The result
   * depends on the arguments alone, not on earlier calls.
   *
   * @param snrDb mean received power of all relays together, per data sample, over the noise power
   *     per sample; prefixes and zero pads are not charged
   */
  void run(double snrDb, long seed, int frames, ErrorCounts counts);

  /** Frames in one unit of work, some tens of milliseconds' worth; fixed by the options alone. */
  int framesPerChunk();

  /** What a reader of the results must know, such as that the search is not exhaustive. */
  default List<String> notes() {
    return List.of();
  }
}
