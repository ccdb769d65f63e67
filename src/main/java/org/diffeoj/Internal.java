package org.diffeoj;

import java.lang.annotation.Documented;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/**
 * Public only so that DiffeoJ's other packages can reach it. It may change in any release, so other
 * programs must not use it.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
public @interface Internal {}
