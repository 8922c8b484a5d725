/** The loop that joins a node's role to its radio, from warm-up to summary. */
@NullMarked
package io.coopsdr.node.run;

import org.jspecify.annotations.NullMarked;
