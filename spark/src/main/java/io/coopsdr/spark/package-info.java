/** Runs the simulator's chunks on an Apache Spark cluster. */
@NullMarked
package io.coopsdr.spark;

import org.jspecify.annotations.NullMarked;
