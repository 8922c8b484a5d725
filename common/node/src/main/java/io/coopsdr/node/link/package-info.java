/** The link layer: frames, their order, and the schedule on which they are sent. */
@NullMarked
package io.coopsdr.node.link;

import org.jspecify.annotations.NullMarked;
