/** The two-way link's protocol, which docs/link-layer.md specifies. Not offered to users. */
@NullMarked
package io.coopsdr.node.link.internal;

import org.jspecify.annotations.NullMarked;
