/**
 * Folds decisions into the totals and series that the overview and the report share. It may use only the domain model.
 */
package org.ballast.dashboard.summary;
