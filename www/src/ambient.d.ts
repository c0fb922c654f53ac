declare module "*.ptg" {
  const text: string;
  export default text;
}

declare module "*.xta" {
  const text: string;
  export default text;
}
