/** The physical layer: pure signal processing, with no I/O and no threads. */
@NullMarked
package io.coopsdr.phy;

import org.jspecify.annotations.NullMarked;
