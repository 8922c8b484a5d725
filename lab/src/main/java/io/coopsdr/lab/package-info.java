/** Monte-Carlo error-rate runs: seeded chunks, stopping rules, intervals, checkpoints and plots. */
@NullMarked
package io.coopsdr.lab;

import org.jspecify.annotations.NullMarked;
