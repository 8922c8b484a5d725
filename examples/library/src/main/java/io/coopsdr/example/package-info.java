/** The physical layer as a library. */
@NullMarked
package io.coopsdr.example;

import org.jspecify.annotations.NullMarked;
