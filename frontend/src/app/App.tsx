import { lazy } from "react";
import { Link, Redirect, Route, Switch, useLocation } from "wouter";
import { useSession } from "../api";
import { Empty, Guard } from "../ui";
import "./app.css";
import type { Page } from "./feature";
import { registry } from "./registry";
import { TopBar } from "./TopBar";

const ProjectPage = lazy(() => import("./ProjectPage"));

function SignInFirst() {
  const here = location.pathname + location.search;
  return <Redirect replace to={here === "/" ? "/sign-in" : `/sign-in?next=${encodeURIComponent(here)}`} />;
}

function Framed({ component: Content, title }: Pick<Page, "component" | "title">) {
  const [path] = useLocation();
  return (
    <div className="frame">
      <TopBar>
        <nav className="tabs" aria-label="Pages">
          {registry.pages
            .filter((page) => page.title)
            .toSorted((a, b) => Number(b.path === "/") - Number(a.path === "/"))
            .map((page) => (
              <Link
                key={page.path}
                href={page.path.replace(/\/:.*/, "")}
                aria-current={page.title === title ? "page" : undefined}
              >
                {page.title}
              </Link>
            ))}
        </nav>
      </TopBar>
      <main className="scrolling">
        <Guard key={path.split("/")[1]} name="This page">
          <Content />
        </Guard>
      </main>
    </div>
  );
}

const NotFound = () => <Empty title="There is no such page" action={<Link href="/">Go to your projects</Link>} />;

export function App() {
  const { user } = useSession();
  return (
    <Switch>
      {registry.pages.map((page) => (
        <Route key={page.path} path={page.path}>
          {page.open ? <page.component /> : user ? <Framed {...page} /> : <SignInFirst />}
        </Route>
      ))}
      <Route path={/^\/projects\/(?<project>\d+)(?:\/scenarios\/(?<scenario>\d+)(?:\/(?<panel>[\w-]+))?)?\/?$/}>
        {({ project, scenario, panel = "" }) =>
          user ? (
            <ProjectPage key={project} projectId={Number(project)} scenarioId={Number(scenario)} panel={panel} />
          ) : (
            <SignInFirst />
          )
        }
      </Route>
      <Route>{user ? <Framed component={NotFound} /> : <SignInFirst />}</Route>
    </Switch>
  );
}
