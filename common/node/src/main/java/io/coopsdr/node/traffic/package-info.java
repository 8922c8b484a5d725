/** What the link carries: files, pipes, datagrams and the test pattern. */
@NullMarked
package io.coopsdr.node.traffic;

import org.jspecify.annotations.NullMarked;
