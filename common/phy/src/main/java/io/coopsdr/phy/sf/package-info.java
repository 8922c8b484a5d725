/** The space-frequency code of Tian, Xia, Ma and Ching, which tolerates unequal carrier offsets. */
@NullMarked
package io.coopsdr.phy.sf;

import org.jspecify.annotations.NullMarked;
