/** Internal. Serial sections, each matched to several neighbours and all solved together. */
package org.diffeoj.workflow.sections;
