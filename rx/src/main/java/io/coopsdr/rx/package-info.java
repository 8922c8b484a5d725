/** The destination program. */
@NullMarked
package io.coopsdr.rx;

import org.jspecify.annotations.NullMarked;
