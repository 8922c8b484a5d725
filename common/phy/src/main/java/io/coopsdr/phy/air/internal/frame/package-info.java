/** What both ends agree on: the layout, training, header and coding of a phase II frame. */
@NullMarked
package io.coopsdr.phy.air.internal.frame;

import org.jspecify.annotations.NullMarked;
