/** The sim, figures and study commands. */
@NullMarked
package io.coopsdr.cli.sim;

import org.jspecify.annotations.NullMarked;
