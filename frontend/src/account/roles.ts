import type { Role } from "../api";

export const ROLE_HELP: Record<Role, string> = {
  viewer: "A viewer sees everything, downloads and comments.",
  editor: "An editor also changes projects and starts runs.",
  owner: "An owner also manages the team and its members.",
};

export const ROLES: { value: Role; label: string }[] = [
  { value: "viewer", label: "Viewer" },
  { value: "editor", label: "Editor" },
  { value: "owner", label: "Owner" },
];
