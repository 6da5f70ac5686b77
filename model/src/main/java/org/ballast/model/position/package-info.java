/**
 * S1-S6 and P4: the ledgers of units, zones and borders. It may use only the JDK and the rest of the model.
 */
package org.ballast.model.position;
