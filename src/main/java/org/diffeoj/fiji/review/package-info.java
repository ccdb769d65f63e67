/** The window in which a registration is watched, judged and corrected. */
package org.diffeoj.fiji.review;
