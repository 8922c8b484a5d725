/** The plan of the air time, and the parts of which nodes are composed. Not offered to users. */
@NullMarked
package io.coopsdr.node.internal;

import org.jspecify.annotations.NullMarked;
