/**
 * Pictures that show whether a registration worked. They need no display and no system fonts. This
 * package is internal.
 */
package org.diffeoj.view;
