/** The source program. */
@NullMarked
package io.coopsdr.tx;

import org.jspecify.annotations.NullMarked;
