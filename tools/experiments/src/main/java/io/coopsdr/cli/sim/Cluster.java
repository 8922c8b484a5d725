package io.coopsdr.cli.sim;

import io.coopsdr.lab.ChunkRunner;

/** Implemented by a top-level command under which {@code sim} and {@code figures} run elsewhere. */
public interface Cluster {
  /** Connects to the machines that will run the chunks. */
  ChunkRunner connect();
}
