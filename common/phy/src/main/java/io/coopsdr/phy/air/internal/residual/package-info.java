/** Each antenna's stream, less what has been recognised in it. */
@NullMarked
package io.coopsdr.phy.air.internal.residual;

import org.jspecify.annotations.NullMarked;
