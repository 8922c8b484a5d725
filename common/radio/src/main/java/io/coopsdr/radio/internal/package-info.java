/** What the back ends share. It is not offered to users. */
@NullMarked
package io.coopsdr.radio.internal;

import org.jspecify.annotations.NullMarked;
