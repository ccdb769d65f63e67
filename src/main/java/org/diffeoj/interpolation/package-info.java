/** Internal. Periodic linear and cubic interpolation. */
package org.diffeoj.interpolation;
