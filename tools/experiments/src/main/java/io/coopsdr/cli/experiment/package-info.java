/** Saved runs, sweeps through the node programs, and the HTML report that is made from them. */
@NullMarked
package io.coopsdr.cli.experiment;

import org.jspecify.annotations.NullMarked;
