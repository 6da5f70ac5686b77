/**
 * Examines a finished run from its files: the audit and calibration. It may use the model and the feeds, and no
 * stage, so that it does not share their faults.
 */
package org.ballast.feeds.study;
