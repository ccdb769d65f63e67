/** All that Fiji loads unasked. It is compiled for Java 8, so that an old Fiji gets a message. */
package org.diffeoj.fiji.entry;
