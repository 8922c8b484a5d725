/** What happens to a burst between two modems: multipath, fading, offsets and analogue faults. */
@NullMarked
package io.coopsdr.phy.channel.internal;

import org.jspecify.annotations.NullMarked;
