/** The {@code codes} command. */
@NullMarked
package io.coopsdr.cli.codes;

import org.jspecify.annotations.NullMarked;
