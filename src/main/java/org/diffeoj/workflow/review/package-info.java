/** A registration that the user watches and corrects. It knows of no screen. */
package org.diffeoj.workflow.review;
