/** What the cyclic-prefix schemes share: tone maps, inter-carrier interference and the air code. */
@NullMarked
package io.coopsdr.phy.ofdm;

import org.jspecify.annotations.NullMarked;
