/** Internal. The transport equations, their three schemes, and the flow of a velocity. */
package org.diffeoj.transport;
