/** The command that lists the modes of phase II. */
@NullMarked
package io.coopsdr.cli.modes;

import org.jspecify.annotations.NullMarked;
