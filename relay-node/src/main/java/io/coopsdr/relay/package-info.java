/** The relay program. */
@NullMarked
package io.coopsdr.relay;

import org.jspecify.annotations.NullMarked;
