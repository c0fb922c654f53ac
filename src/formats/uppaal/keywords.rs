//! The words that UPPAAL keeps for itself, as its parser utap has them.

/// The keywords that its older spelling or its queries have too.
const SHARED: &str = "abs and assign bool branchpoint broadcast chan clock commit const double exists false forall guard \
    imply init int not or priority probability process scalar state sum sync system trans true urgent void \
    random random_arcsine random_beta random_gamma random_normal random_poisson random_tri random_weibull";

/// The keywords of its present spelling alone.
const IN_MODELS: &str = "IO after_update assert before_update default do dynamic else exit for gantt hybrid if import \
    location meta progress query return select spawn string struct typedef while xor";

const IN_QUERIES: &str = "Pmax Pr X bounds control control_t deadlock foreach imitate inf loadStrategy maxE maxPr minE \
    minPr numOf sat saveStrategy simulate simulation strategy sup under";

/// Its manual sets these aside for later.
const SET_ASIDE: &str = "break case committed continue switch";

/// Its functions on `double`, which are keywords everywhere.
const FLOATING_FUNCTIONS: &str = "fabs fmod fma fmax fmin fdim exp exp2 expm1 ln log log10 log2 log1p pow sqrt cbrt hypot \
    sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh erf erfc tgamma lgamma ceil floor trunc round fint \
    ldexp ilogb logb nextafter copysign fpclassify isfinite isinf isnan isnormal signbit isunordered";

/// Those of them whose result is an integer or a truth value.
const WHOLE_FUNCTIONS: &str = "fint ilogb fpclassify isfinite isinf isnan isnormal signbit isunordered";

const FLOATING_CONSTANTS: &str = "FLT_MIN FLT_MAX DBL_MIN DBL_MAX M_PI M_PI_2 M_PI_4 M_E M_LOG2E M_LOG10E M_LN2 M_LN10 \
    M_1_PI M_2_PI M_2_SQRTPI M_SQRT2 M_SQRT1_2";

const INTEGER_NAMES: &str = "INT8_MIN INT8_MAX UINT8_MAX INT16_MIN INT16_MAX UINT16_MAX INT32_MIN INT32_MAX \
    int8_t uint8_t int16_t uint16_t int32_t";

fn is_among(lists: &[&str], word: &str) -> bool {
    lists.iter().any(|list| list.contains(word) && list.split_whitespace().any(|known| known == word))
}

/// Whether a model's code cannot use `word` as a name.
pub fn is_keyword(word: &str) -> bool {
    is_among(&[SHARED, IN_MODELS, FLOATING_FUNCTIONS], word)
}

/// Whether a location or a template in XML cannot have the name `word`.
pub fn is_refused_in_xml(word: &str) -> bool {
    is_among(&[SHARED, IN_QUERIES, FLOATING_FUNCTIONS], word)
}

/// Whether every model has `word` declared already.
pub fn is_predeclared(word: &str) -> bool {
    is_among(&[FLOATING_CONSTANTS, INTEGER_NAMES], word)
}

/// Whether `word` is one of its functions or constants of floating point.
pub fn is_floating(word: &str) -> bool {
    is_among(&[FLOATING_FUNCTIONS, FLOATING_CONSTANTS], word)
}

/// Whether the result of the floating-point function `word` is no `double`.
pub fn gives_integer(word: &str) -> bool {
    is_among(&[WHOLE_FUNCTIONS], word)
}

/// Whether `word` is unsafe as a name anywhere.
pub fn is_reserved(word: &str) -> bool {
    is_keyword(word) || is_predeclared(word) || is_among(&[IN_QUERIES, SET_ASIDE], word)
}
