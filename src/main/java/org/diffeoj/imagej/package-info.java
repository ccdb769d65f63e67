/** Internal. Between ImageJ's images and DiffeoJ's. */
package org.diffeoj.imagej;
