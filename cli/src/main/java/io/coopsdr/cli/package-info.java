/** The coopsdr command. */
@NullMarked
package io.coopsdr.cli;

import org.jspecify.annotations.NullMarked;
