export * from "./context";
export * from "./Drawing";
export * from "./placement";
export * from "./SiteMap";
export * from "./TurbineLayer";
export * from "./ZoneLayer";
