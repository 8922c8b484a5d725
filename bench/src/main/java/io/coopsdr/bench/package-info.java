/** Benchmarks on the same workloads as the peers'. */
@NullMarked
package io.coopsdr.bench;

import org.jspecify.annotations.NullMarked;
