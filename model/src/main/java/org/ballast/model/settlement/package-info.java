/**
 * V1-V5: what was delivered, what is paid for it, and the imbalances that are left. It may use only the JDK and the
 * rest of the model.
 */
package org.ballast.model.settlement;
