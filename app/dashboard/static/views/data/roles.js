// The roles that a file's columns can play, as the service declares them.
import { getAll } from "../../core/api.js";

let roles = [];

/** A view waits for this before it uses the others. */
export async function loadRoles() {
  if (roles.length === 0) roles = await getAll("roles");
}

export const rolesOf = (table) => roles.filter((role) => role.table === table);
export const roleNames = () => roles.map((role) => role.name);
export const typeOf = (name) => roles.find((role) => role.name === name)?.type;
