/** What the options of simulations and sweeps share. */
@NullMarked
package io.coopsdr.cli.experiment.internal;

import org.jspecify.annotations.NullMarked;
