/** The distributed space-time trellis code of Zhong, Zhu and Nallanathan. */
@NullMarked
package io.coopsdr.phy.dsttc;

import org.jspecify.annotations.NullMarked;
