declare module "*.ptg" {
  const text: string;
  export default text;
}
