/**
 * L7: a finished run beside the least possible cost of its period. It may use the feeds, the domain model and the
 * mechanism's solver. The audit must never use it.
 */
package org.ballast.studies.hindsight;
