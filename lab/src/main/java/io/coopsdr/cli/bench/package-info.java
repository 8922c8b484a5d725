/** The bench command, and the modem workloads that it shares with the benchmarks. */
@NullMarked
package io.coopsdr.cli.bench;

import org.jspecify.annotations.NullMarked;
