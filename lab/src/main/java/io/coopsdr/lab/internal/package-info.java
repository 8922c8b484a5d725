/** The plotter, the CSV writer and the threshold search that simulations and reports share. */
@NullMarked
package io.coopsdr.lab.internal;

import org.jspecify.annotations.NullMarked;
