/** IP packets and TCP connections as the traffic of a two-way link. Not offered to users. */
@NullMarked
package io.coopsdr.node.internal.net;

import org.jspecify.annotations.NullMarked;
