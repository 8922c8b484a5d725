/** Building blocks that several receivers share. Not offered to users. */
@NullMarked
package io.coopsdr.phy.dsp.internal;

import org.jspecify.annotations.NullMarked;
