import { CircleUser, KeyRound, LogOut, Users } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { api, call, useSession } from "../api";
import { Menu, MenuItem, toastError } from "../ui";

export const Logo = () => <img src={`${import.meta.env.BASE_URL}icon.svg`} alt="" width={24} height={24} />;

// Loading the page anew leaves nothing of this user's in memory.
const signOut = () => call(api.DELETE("/api/v1/session/")).then(() => location.assign("/sign-in"), toastError);

export function TopBar({ children }: { children?: ReactNode }) {
  const { user, version } = useSession();
  return (
    <header className="top-bar">
      <Link href="/" className="brand" title="All projects">
        <Logo />
        Windrow
      </Link>
      {children}
      <div className="user-menu">
        <Menu
          label={`Account of ${user?.username}`}
          icon={CircleUser}
          align="right"
          text={<span className="truncate">{user?.username}</span>}
        >
          <Link href="/teams" className="menu-item">
            <Users size={15} /> Teams
          </Link>
          <Link href="/account" className="menu-item">
            <KeyRound size={15} /> Password and API tokens
          </Link>
          <MenuItem icon={LogOut} onClick={signOut}>
            Sign out
          </MenuItem>
          <hr />
          <span className="menu-item help">Windrow {version}</span>
        </Menu>
      </div>
    </header>
  );
}
