/** What several modules share and no user needs. These types may change in any release. */
package org.ballast.model.internal;
