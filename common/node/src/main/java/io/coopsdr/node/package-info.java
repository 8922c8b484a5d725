/** What the node programs share. */
@NullMarked
package io.coopsdr.node;

import org.jspecify.annotations.NullMarked;
